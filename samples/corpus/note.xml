<note><l n="1"><s>Gone to the orchard.</s></l></note>
