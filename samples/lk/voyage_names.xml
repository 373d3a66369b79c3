<?xml version="1.0" encoding="UTF-8"?>
<lk-annotation>
<meta-info><tag name="base">voyage.xml</tag><tag name="annotator">name finder</tag></meta-info>
<annotation provides="names" scope="voyage_tokens.xml">
  <e id="1" start="#1" end="#2">PER</e>
  <e id="2" on="#4">PER</e>
  <e id="3" on="#7">PER</e>
  <e id="4" on="#9">PER</e>
</annotation>
</lk-annotation>
