<?xml version="1.0" encoding="UTF-8"?>
<text>
  <w>Captain</w> <w>Nemo</w> <w>left</w> <w>Lincoln</w> <w>Island</w> <w>on</w> <w>Monday</w>.
  <w>The</w> <w>Nautilus</w> <w>passed</w> <w>Crete</w> <w>by</w> <w>early</w> <w>June</w>.
</text>
