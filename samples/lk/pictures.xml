<?xml version="1.0" encoding="UTF-8"?>
<layers>
<meta-info><tag name="annotator">picture finder</tag></meta-info>
<layer provides="pictures">
  <e id="1" from="voyage.xml#28" to="deck.png"/>
</layer>
<layer provides="shown">
  <e id="10" from="voyage_names.xml#3" to="#1"/>
  <e id="11" from="voyage_names.xml#4" to="#1"/>
</layer>
</layers>
