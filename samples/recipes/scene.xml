<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>At the Ferry</title></titleStmt>
      <publicationStmt><p>A sample of factbase.</p></publicationStmt>
      <sourceDesc><p>Written for this sample.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <pb n="1"/>
      <sp who="#ferryman">
        <speaker>Ferryman</speaker>
        <p>The river is high. No boat crosses <pb n="2"/>the river in the dark.</p>
      </sp>
      <sp who="#traveller">
        <speaker>Traveller</speaker>
        <p>I must go now. My sick sister waits beyond the river.</p>
      </sp>
      <sp who="#ferryman">
        <speaker>Ferryman</speaker>
        <p>Then take the old <pb n="3"/>bridge. Rivers never wait.</p>
      </sp>
    </body>
  </text>
</TEI>
