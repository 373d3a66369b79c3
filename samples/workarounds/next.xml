<?xml version="1.0" encoding="UTF-8"?>
<!-- The opening of John Keats, Endymion (1818). Sentences are chained fragments. -->
<poem>
  <l n="1"><s n="1">A thing of beauty is a joy for ever:</s></l>
  <l n="2"><s n="2">Its loveliness increases;</s>
    <s n="3" xml:id="a" next="#b">it will never</s></l>
  <l n="3"><s xml:id="b" prev="#a">Pass into nothingness;</s>
    <s n="4" xml:id="c" next="#d">but still will keep</s></l>
  <l n="4"><s xml:id="d" prev="#c" next="#e">A bower quiet for us, and a sleep</s></l>
  <l n="5"><s xml:id="e" prev="#d">Full of sweet dreams, and health, and quiet breathing.</s></l>
</poem>
