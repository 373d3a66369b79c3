<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE madcat SYSTEM "madcat.v1.0.5.dtd">
<madcat version="2008.1">
  <doc id="d1" src="arabic.tif" nbpages="1" type="note">
    <writer id="w3"/>
    <image>
      <page id="p1" dpi="100" colordepth="256" width="320" height="140">
        <zone id="z1" type="line">
          <polygon>
            <point x="93" y="24"/>
            <point x="93" y="58"/>
            <point x="290" y="24"/>
            <point x="290" y="58"/>
          </polygon>
          <token-image id="t3">
            <polygon>
              <point x="93" y="24"/>
              <point x="93" y="58"/>
              <point x="137" y="24"/>
              <point x="137" y="58"/>
            </polygon>
          </token-image>
          <token-image id="t2">
            <polygon>
              <point x="147" y="24"/>
              <point x="147" y="58"/>
              <point x="226" y="24"/>
              <point x="226" y="58"/>
            </polygon>
          </token-image>
          <token-image id="t1">
            <polygon>
              <point x="236" y="24"/>
              <point x="236" y="58"/>
              <point x="290" y="24"/>
              <point x="290" y="58"/>
            </polygon>
          </token-image>
        </zone>
        <zone id="z2" type="line">
          <polygon>
            <point x="173" y="74"/>
            <point x="173" y="108"/>
            <point x="290" y="74"/>
            <point x="290" y="108"/>
          </polygon>
          <token-image id="t5">
            <polygon>
              <point x="173" y="74"/>
              <point x="173" y="108"/>
              <point x="245" y="74"/>
              <point x="245" y="108"/>
            </polygon>
          </token-image>
          <token-image id="t4">
            <polygon>
              <point x="255" y="74"/>
              <point x="255" y="108"/>
              <point x="290" y="74"/>
              <point x="290" y="108"/>
            </polygon>
          </token-image>
        </zone>
      </page>
    </image>
    <content>
      <section id="sec1" type="paragraph">
        <segment id="s1">
          <token id="s1-2" ref_id="t2">
            <source>القارب.</source>
          </token>
          <token id="s1-1" ref_id="t1">
            <source>وصل</source>
          </token>
          <transcription>وصل القارب.</transcription>
          <translation>The boat has arrived.</translation>
        </segment>
        <segment id="s2">
          <token id="s2-3" ref_id="t5">
            <source>الميناء.</source>
          </token>
          <token id="s2-2" ref_id="t4">
            <source>في</source>
          </token>
          <token id="s2-1" ref_id="t3">
            <source>نحن</source>
          </token>
          <transcription>نحن في الميناء.</transcription>
          <translation>We are in the harbour.</translation>
        </segment>
      </section>
    </content>
  </doc>
</madcat>
