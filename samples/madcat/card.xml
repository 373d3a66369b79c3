<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE madcat SYSTEM "madcat.v1.0.5.dtd">
<madcat version="2008.1">
  <doc id="d1" src="card.tif" nbpages="1" type="photo id">
    <writer id="w2"/>
    <image>
      <page id="p1" dpi="100" colordepth="256" width="420" height="240">
        <zone id="z1" type="line">
          <polygon>
            <point x="120" y="24"/>
            <point x="120" y="58"/>
            <point x="329" y="24"/>
            <point x="329" y="58"/>
          </polygon>
          <token-image id="t1">
            <polygon>
              <point x="120" y="24"/>
              <point x="120" y="58"/>
              <point x="204" y="24"/>
              <point x="204" y="58"/>
            </polygon>
          </token-image>
          <token-image id="t2">
            <polygon>
              <point x="214" y="24"/>
              <point x="214" y="58"/>
              <point x="329" y="24"/>
              <point x="329" y="58"/>
            </polygon>
          </token-image>
        </zone>
        <zone id="z2" type="logo">
          <polygon>
            <point x="20" y="20"/>
            <point x="20" y="60"/>
            <point x="90" y="20"/>
            <point x="90" y="60"/>
          </polygon>
        </zone>
        <zone id="z3" type="code">
          <polygon>
            <point x="20" y="80"/>
            <point x="20" y="220"/>
            <point x="60" y="80"/>
            <point x="60" y="220"/>
          </polygon>
        </zone>
      </page>
    </image>
    <content>
      <section id="sec1" type="title">
        <segment id="s1">
          <token id="s1-1" ref_id="t1">
            <source>RIVER</source>
          </token>
          <token id="s1-2" ref_id="t2">
            <source>LIBRARY</source>
          </token>
          <transcription>RIVER LIBRARY</transcription>
          <translation>Bibliothèque du fleuve</translation>
        </segment>
      </section>
    </content>
  </doc>
</madcat>
