<poem>
  <l n="1">The frost came late. It took</l>
  <l n="2">the last two pears.</l>
</poem>
