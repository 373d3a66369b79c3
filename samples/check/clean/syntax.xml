<?xml version="1.0" encoding="UTF-8"?>
<syntax>
  <s>
    <np><w id="w1">The</w> <w id="w2">baker</w></np>
    <w id="w3">opened</w> <w id="w4">early</w><w id="w5">.</w>
  </s>
  <s>
    <np><w id="w6">She</w></np> <w id="w7">sold</w>
    <np><w id="w8">one</w> <w id="w9">loaf</w></np><w id="w10">.</w>
  </s>
  <s>
    <np><w id="w11">Nobody</w></np> <w id="w12">came</w>
    <w id="w13">later</w><w id="w14">.</w>
  </s>
</syntax>
