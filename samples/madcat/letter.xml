<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE madcat SYSTEM "madcat.v1.0.5.dtd">
<madcat version="2008.1">
  <doc id="d1" src="letter.png" nbpages="1" type="letter">
    <writer id="w1"/>
    <image>
      <page id="p1" dpi="100" colordepth="256" width="460" height="190">
        <zone id="z1" type="line">
          <polygon>
            <point x="30" y="24"/>
            <point x="30" y="58"/>
            <point x="222" y="24"/>
            <point x="222" y="58"/>
          </polygon>
          <token-image id="t1">
            <polygon>
              <point x="30" y="24"/>
              <point x="30" y="58"/>
              <point x="137" y="24"/>
              <point x="137" y="58"/>
            </polygon>
          </token-image>
          <token-image id="t2">
            <polygon>
              <point x="147" y="24"/>
              <point x="147" y="58"/>
              <point x="222" y="24"/>
              <point x="222" y="58"/>
            </polygon>
          </token-image>
        </zone>
        <zone id="z2" type="line">
          <polygon>
            <point x="30" y="74"/>
            <point x="30" y="108"/>
            <point x="320" y="74"/>
            <point x="320" y="108"/>
          </polygon>
          <token-image id="t3">
            <polygon>
              <point x="30" y="74"/>
              <point x="30" y="108"/>
              <point x="79" y="74"/>
              <point x="79" y="108"/>
            </polygon>
          </token-image>
          <token-image id="t4">
            <polygon>
              <point x="89" y="74"/>
              <point x="89" y="108"/>
              <point x="152" y="74"/>
              <point x="152" y="108"/>
            </polygon>
          </token-image>
          <token-image id="t5">
            <polygon>
              <point x="162" y="74"/>
              <point x="162" y="108"/>
              <point x="185" y="74"/>
              <point x="185" y="108"/>
            </polygon>
          </token-image>
          <token-image id="t6">
            <polygon>
              <point x="195" y="74"/>
              <point x="195" y="108"/>
              <point x="252" y="74"/>
              <point x="252" y="108"/>
            </polygon>
          </token-image>
          <token-image id="t7">
            <polygon>
              <point x="262" y="74"/>
              <point x="262" y="108"/>
              <point x="320" y="74"/>
              <point x="320" y="108"/>
            </polygon>
          </token-image>
        </zone>
        <zone id="z3" type="line">
          <polygon>
            <point x="30" y="124"/>
            <point x="30" y="158"/>
            <point x="243" y="124"/>
            <point x="243" y="158"/>
          </polygon>
          <token-image id="t8">
            <polygon>
              <point x="30" y="124"/>
              <point x="30" y="158"/>
              <point x="57" y="124"/>
              <point x="57" y="158"/>
            </polygon>
          </token-image>
          <token-image id="t9">
            <polygon>
              <point x="67" y="124"/>
              <point x="67" y="158"/>
              <point x="110" y="124"/>
              <point x="110" y="158"/>
            </polygon>
          </token-image>
          <token-image id="t10">
            <polygon>
              <point x="120" y="124"/>
              <point x="120" y="158"/>
              <point x="243" y="124"/>
              <point x="243" y="158"/>
            </polygon>
          </token-image>
        </zone>
        <zone id="z4" type="stamp">
          <polygon>
            <point x="380" y="14"/>
            <point x="440" y="14"/>
            <point x="440" y="110"/>
            <point x="415" y="110"/>
            <point x="415" y="45"/>
            <point x="380" y="45"/>
          </polygon>
        </zone>
      </page>
    </image>
    <content>
      <section id="sec1" type="title">
        <segment id="s1">
          <token id="s1-1" ref_id="t1">
            <source>Harbour</source>
          </token>
          <token id="s1-2" ref_id="t2">
            <source>Office</source>
          </token>
          <transcription>Harbour Office</transcription>
          <translation>Hafenamt</translation>
        </segment>
      </section>
      <section id="sec2" type="paragraph">
        <segment id="s2">
          <token id="s2-1" ref_id="t3">
            <source>The</source>
          </token>
          <token id="s2-2" ref_id="t4">
            <source>ferry</source>
          </token>
          <token id="s2-3" ref_id="t5">
            <source>is</source>
          </token>
          <token id="s2-4" ref_id="t6">
            <source>late.</source>
          </token>
          <transcription>The ferry is late.</transcription>
          <translation>Die Fähre hat Verspätung.</translation>
        </segment>
        <segment id="s3">
          <token id="s3-1" ref_id="t7">
            <source>Wait</source>
          </token>
          <token id="s3-2" ref_id="t8">
            <source>at</source>
          </token>
          <token id="s3-3" ref_id="t9">
            <source>the</source>
          </token>
          <token id="s3-4" ref_id="t10" status="typo">
            <source>ligthouse.</source>
          </token>
          <transcription>Wait at the ligthouse.</transcription>
          <translation>Warte am Leuchtturm.</translation>
        </segment>
      </section>
    </content>
  </doc>
</madcat>
