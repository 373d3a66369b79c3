<?xml version="1.0" encoding="UTF-8"?>
<syntax>
  <sentence>
    <np><token id="w1" pos="DET">A</token> <token id="w2" pos="N" num="SG">miller</token></np>
    <token id="w3" pos="V">owned</token>
    <np><token id="w4" pos="DET">a</token> <token id="w5" pos="N" num="SG">mill</token></np>.
  </sentence>
  <sentence>
    <np><token id="w6" pos="PRON" num="SG">He</token></np>
    <token id="w7" pos="V">loved</token>
    <np><token id="w8" pos="PRON" num="SG">it</token></np>.
  </sentence>
  <sentence>
    <np><token id="w9" pos="DET">The</token> <token id="w10" pos="N" num="SG">roof</token></np>
    <token id="w11" pos="V">leaked</token>, <token id="w12" pos="CC">so</token>
    <np><token id="w13" pos="PRON" num="SG">he</token></np>
    <token id="w14" pos="V">mended</token>
    <np><token id="w15" pos="PRON" num="SG">it</token></np>.
  </sentence>
</syntax>
