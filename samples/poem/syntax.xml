<?xml version="1.0" encoding="UTF-8"?>
<!-- The same passage as sentences. A colon or a semicolon ends one too. -->
<poem>
  <s n="1"><np>A thing of beauty</np> is <np>a joy</np> for ever:</s>
  <s n="2"><np>Its loveliness</np> increases;</s>
  <s n="3"><np>it</np> will never Pass into <np>nothingness</np>;</s>
  <s n="4">but still will keep <np>A bower</np> quiet for <np>us</np>, and
    <np>a sleep Full of sweet dreams, and health, and quiet breathing</np>.</s>
</poem>
