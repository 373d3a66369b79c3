<text>
  <s>The frost came late.</s>
  <s>It took the last two <w lemma="pear">pears</w>.</s>
</text>
