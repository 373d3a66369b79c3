<?xml version="1.0" encoding="UTF-8"?>
<!-- The speeches of scene.xml, without the speakers' names. The tags are model-labelled. -->
<text>
  <s>
    <w lemma="the" pos="DET">The</w>
    <w lemma="river" pos="NOUN">river</w>
    <w lemma="be" pos="AUX">is</w>
    <w lemma="high" pos="ADJ">high</w><pc>.</pc>
  </s>
  <s>
    <w lemma="no" pos="DET">No</w>
    <w lemma="boat" pos="NOUN">boat</w>
    <w lemma="cross" pos="VERB">crosses</w>
    <w lemma="the" pos="DET">the</w>
    <w lemma="river" pos="NOUN">river</w>
    <w lemma="in" pos="ADP">in</w>
    <w lemma="the" pos="DET">the</w>
    <w lemma="dark" pos="NOUN">dark</w><pc>.</pc>
  </s>
  <s>
    <w lemma="I" pos="PRON">I</w>
    <w lemma="must" pos="AUX">must</w>
    <w lemma="go" pos="VERB">go</w>
    <w lemma="now" pos="ADV">now</w><pc>.</pc>
  </s>
  <s>
    <w lemma="my" pos="PRON">My</w>
    <w lemma="sick" pos="ADJ">sick</w>
    <w lemma="sister" pos="NOUN">sister</w>
    <w lemma="wait" pos="VERB">waits</w>
    <w lemma="beyond" pos="ADP">beyond</w>
    <w lemma="the" pos="DET">the</w>
    <w lemma="river" pos="NOUN">river</w><pc>.</pc>
  </s>
  <s>
    <w lemma="then" pos="ADV">Then</w>
    <w lemma="take" pos="VERB">take</w>
    <w lemma="the" pos="DET">the</w>
    <w lemma="old" pos="ADJ">old</w>
    <w lemma="bridge" pos="NOUN">bridge</w><pc>.</pc>
  </s>
  <s>
    <w lemma="river" pos="NOUN">Rivers</w>
    <w lemma="never" pos="ADV">never</w>
    <w lemma="wait" pos="VERB">wait</w><pc>.</pc>
  </s>
</text>
