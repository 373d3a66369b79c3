<?xml version="1.0" encoding="UTF-8"?>
<entities>
  <de headRef="w2" kind="person">The baker</de> opened early.
  <de headRef="w6" kind="person">She</de> sold
  <de headRef="w9" kind="thing">one loaf</de>.
  <de headRef="w11" kind="person">Nobody</de> came later.
</entities>
