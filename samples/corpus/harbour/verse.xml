<poem>
  <l n="1">The boats are in. A gull</l>
  <l n="2">walks down the quay. Who left</l>
  <l n="3">a pear on the wall?</l>
</poem>
