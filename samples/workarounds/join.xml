<?xml version="1.0" encoding="UTF-8"?>
<!-- The opening of John Keats, Endymion (1818). Sentences are joined from segments. -->
<poem>
  <l n="1"><s n="1">A thing of beauty is a joy for ever:</s></l>
  <l n="2"><s n="2">Its loveliness increases;</s> <seg xml:id="a">it will never</seg></l>
  <l n="3"><seg xml:id="b">Pass into nothingness;</seg>
    <seg xml:id="c">but still will keep</seg></l>
  <l n="4" xml:id="d">A bower quiet for us, and a sleep</l>
  <l n="5" xml:id="e">Full of sweet dreams, and health, and quiet breathing.</l>
  <standOff>
    <join n="3" result="s" target="#a #b"/>
    <join n="4" result="s" target="#c #d #e"/>
  </standOff>
</poem>
