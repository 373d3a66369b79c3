<?xml version="1.0" encoding="UTF-8"?>
<lk-text>
<meta-info><tag name="source">voyage.html</tag></meta-info>
<text>Captain Ahab hired Ishmael. Later Ahab met Queequeg.</text>
</lk-text>
