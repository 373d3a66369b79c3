<?xml version="1.0" encoding="UTF-8"?>
<!-- The opening of John Keats, Endymion (1818). Sentences point to their ends. -->
<poem>
  <l n="1"><s n="1">A thing of beauty is a joy for ever:</s></l>
  <l n="2"><s n="2">Its loveliness increases;</s> <s n="3" spanTo="#a"/>it will never</l>
  <l n="3">Pass into nothingness;<anchor xml:id="a"/> <s n="4" spanTo="#b"/>but still will keep</l>
  <l n="4">A bower quiet for us, and a sleep</l>
  <l n="5">Full of sweet dreams, and health, and quiet breathing.<anchor xml:id="b"/></l>
</poem>
