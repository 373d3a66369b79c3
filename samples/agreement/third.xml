<?xml version="1.0" encoding="UTF-8"?>
<text>
  <name type="person">Captain Nemo</name> left <name type="person">Lincoln</name> Island
  on <name>Monday</name>. The <name type="ship">Nautilus</name> passed
  <name type="place">Crete</name> by early <date>June</date>.
</text>
