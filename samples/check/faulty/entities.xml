<?xml version="1.0" encoding="UTF-8"?>
<entities>
  The <de headRef="w2" kind="person">baker</de> opened early.
  <de headRef="w66" kind="person">She</de> sold
  <de headRef="w9" kind="thing">one loaf</de>.
  <de headRef="w12" kind="person">Nobody</de> came later.
</entities>
