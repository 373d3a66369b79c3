<?xml version="1.0" encoding="UTF-8"?>
<!-- The opening of John Keats, Endymion (1818), as lines of verse. -->
<poem>
  <lg>
    <l n="1">A thing of beauty is a joy for ever:</l>
    <l n="2">Its loveliness increases; it will never</l>
    <l n="3">Pass into nothingness; but still will keep</l>
    <l n="4">A bower quiet for us, and a sleep</l>
    <l n="5">Full of sweet dreams, and health, and quiet breathing.</l>
  </lg>
</poem>
