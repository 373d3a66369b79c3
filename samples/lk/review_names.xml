<?xml version="1.0" encoding="UTF-8"?>
<lk-annotation>
<meta-info><tag name="base">review.xml</tag><tag name="annotator">name finder</tag></meta-info>
<annotation provides="names" scope="review_tokens.xml">
  <e id="1" start="#2" end="#3">ORG</e>
  <e id="2" on="#5">PER</e>
  <e id="3" on="#8">PER</e>
</annotation>
</lk-annotation>
