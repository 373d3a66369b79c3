<?xml version="1.0" encoding="UTF-8"?>
<lk-annotation>
<meta-info><tag name="base">voyage.xml</tag><tag name="annotator">event finder</tag></meta-info>
<annotation provides="events" scope="voyage_tokens.xml">
  <e id="1" on="#3"><event type="hiring"><tense>past</tense></event></e>
  <e id="2" on="#6, #8"><event type="meeting"><tense>past</tense></event></e>
</annotation>
</lk-annotation>
