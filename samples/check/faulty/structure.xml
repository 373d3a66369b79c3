<?xml version="1.0" encoding="UTF-8"?>
<text>
  <p>The baker opened early.
     She sold</p>
  <p>one loaf. Nobody came later.</p>
</text>
