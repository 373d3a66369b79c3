<?xml version="1.0" encoding="UTF-8"?>
<text>
  Captain <name type="person">Nemo</name> left <name type="place">Lincoln Island</name>
  on <date>Monday</date>. The <name type="place">Nautilus</name> passed
  Crete by early <date>June</date>.
</text>
