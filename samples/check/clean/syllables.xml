<?xml version="1.0" encoding="UTF-8"?>
<syllables>
  <syll>The</syll> <syll>ba</syll><syll>ker</syll>
  <syll>o</syll><syll>pened</syll> <syll>ear</syll><syll>ly</syll>.
  <syll>She</syll> <syll>sold</syll> <syll>one</syll> <syll>loaf</syll>.
  <syll>No</syll><syll>bod</syll><syll>y</syll> <syll>came</syll> <syll>la</syll><syll>ter</syll>.
</syllables>
