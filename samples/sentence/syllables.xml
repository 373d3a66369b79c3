<syllables>
  <syll>This</syll> <syll>is</syll> <syll>a</syll> <syll>sen</syll><syll>tence</syll>.
</syllables>
