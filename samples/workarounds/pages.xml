<?xml version="1.0" encoding="UTF-8"?>
<!-- The opening of John Keats, Endymion (1818). The page breaks are made up. -->
<poem>
  <pb n="1"/>
  <p>A thing of beauty is a joy for ever: Its loveliness increases;</p>
  <p>it will never Pass into nothingness; but still will keep <pb n="2"/>A bower quiet for us,
    and a sleep Full of sweet dreams, and health, and quiet breathing.</p>
</poem>
