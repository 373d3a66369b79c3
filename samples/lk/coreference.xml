<?xml version="1.0" encoding="UTF-8"?>
<layers>
<meta-info><tag name="annotator">linker</tag></meta-info>
<layer provides="anchors">
  <e id="1" on="voyage_names.xml#1"/>
  <e id="2" on="voyage_names.xml#2"/>
  <e id="3" on="review_names.xml#1"/>
  <e id="4" on="voyage_names.xml#4"/>
</layer>
<layer provides="links">
  <e id="10" from="#1" to="voyage_names.xml#1">ID</e>
  <e id="11" from="#1" to="voyage_names.xml#3">ID</e>
  <e id="12" from="#1" to="review_names.xml#2">ID</e>
  <e id="13" from="#2" to="voyage_names.xml#2">ID</e>
  <e id="14" from="#2" to="review_names.xml#3">ID</e>
  <e id="15" from="#3" to="review_names.xml#1">ID</e>
  <e id="16" from="#3" to="review_names.xml#3">SS</e>
  <e id="17" from="#4" to="voyage_names.xml#4">ID</e>
</layer>
</layers>
