<?xml version="1.0" encoding="UTF-8"?>
<lk-annotation>
<meta-info><tag name="base">review.xml</tag><tag name="annotator">tokeniser</tag></meta-info>
<annotation provides="tokens" scope="review.xml">
  <e id="1" start="#0" end="#2"/>
  <e id="2" start="#4" end="#9"/>
  <e id="3" start="#11" end="#14"/>
  <e id="4" start="#16" end="#21"/>
  <e id="5" start="#23" end="#26"/>
  <e id="6" start="#27" end="#27"/>
  <e id="7" start="#29" end="#32"/>
  <e id="8" start="#34" end="#40"/>
  <e id="9" start="#41" end="#41"/>
</annotation>
</lk-annotation>
