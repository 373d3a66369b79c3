<text>
  <s>The boats are in.</s>
  <s>A <w lemma="gull">gull</w> walks down the quay.</s>
  <s>Who left a <w lemma="pear">pear</w> on the wall?</s>
</text>
