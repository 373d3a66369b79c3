<?xml version="1.0" encoding="UTF-8"?>
<!-- The opening of John Keats, Endymion (1818), as prose. The page breaks are made up. -->
<poem>
  <pb n="1"/>
  <p>A thing of beauty is a joy for ever:</p>
  <p>Its loveliness increases; <pb n="2"/>it will never Pass into nothingness;</p>
  <p>but still will keep A bower quiet for us,</p>
</poem>
