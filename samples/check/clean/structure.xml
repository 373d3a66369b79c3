<?xml version="1.0" encoding="UTF-8"?>
<text>
  <p>The baker opened early.
     She sold one loaf.</p>
  <p>Nobody came later.</p>
</text>
