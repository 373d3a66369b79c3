<?xml version="1.0" encoding="UTF-8"?>
<text>
  <name type="person">Captain Nemo</name> left <name type="place">Lincoln Island</name>
  on <date>Monday</date>. The <name type="ship">Nautilus</name> passed
  <name type="place">Crete</name> by <date>early June</date>.
</text>
