<?xml version="1.0" encoding="UTF-8"?>
<text>
  <para>A miller owned a mill. He loved it.</para>
  <para>The roof leaked, so he mended it.</para>
</text>
