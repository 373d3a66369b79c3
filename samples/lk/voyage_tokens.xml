<?xml version="1.0" encoding="UTF-8"?>
<lk-annotation>
<meta-info><tag name="base">voyage.xml</tag><tag name="annotator">tokeniser</tag></meta-info>
<annotation provides="tokens" scope="voyage.xml">
  <e id="1" start="#0" end="#6"/>
  <e id="2" start="#8" end="#11"/>
  <e id="3" start="#13" end="#17"/>
  <e id="4" start="#19" end="#25"/>
  <e id="5" start="#26" end="#26"/>
  <e id="6" start="#28" end="#32"/>
  <e id="7" start="#34" end="#37"/>
  <e id="8" start="#39" end="#41"/>
  <e id="9" start="#43" end="#50"/>
  <e id="10" start="#51" end="#51"/>
</annotation>
</lk-annotation>
