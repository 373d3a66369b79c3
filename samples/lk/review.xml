<?xml version="1.0" encoding="UTF-8"?>
<lk-text>
<meta-info><tag name="source">review.html</tag></meta-info>
<text>The Pequod crew feared Ahab, says Ishmael.</text>
</lk-text>
