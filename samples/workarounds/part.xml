<?xml version="1.0" encoding="UTF-8"?>
<!-- The opening of John Keats, Endymion (1818). Sentences are fragments marked with part. -->
<poem>
  <l n="1"><s n="1">A thing of beauty is a joy for ever:</s></l>
  <l n="2"><s n="2">Its loveliness increases;</s> <s n="3" part="I">it will never</s></l>
  <l n="3"><s part="F">Pass into nothingness;</s> <s n="4" part="I">but still will keep</s></l>
  <l n="4"><s part="M">A bower quiet for us, and a sleep</s></l>
  <l n="5"><s part="F">Full of sweet dreams, and health, and quiet breathing.</s></l>
</poem>
