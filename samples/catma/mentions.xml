<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>Mentions on the ferry</title><author>model</author></titleStmt>
      <publicationStmt><publisher>factbase</publisher></publicationStmt>
      <sourceDesc>
        <p>Made for factbase; model-labelled.</p>
        <ab><fs xml:id="CATMA_TECH_DESC"><f name="version"><string>5</string></f></fs></ab>
      </sourceDesc>
    </fileDesc>
    <encodingDesc>
      <fsdDecl xml:id="CATMA_4A14B4CE-B8BE-5411-B6F5-60B193E80AD4" n="Narrative 2026-01-01T00:00:00.000+0000">
        <fsDecl xml:id="CATMA_493403DB-8FDB-5C31-A303-A1B6414778D0" n="2026-01-01T00:00:00.000+0000"
                type="CATMA_493403DB-8FDB-5C31-A303-A1B6414778D0">
          <fsDescr>Mention</fsDescr>
          <fDecl xml:id="CATMA_02E70DC9-9AE9-5199-A5E7-885D21B770C1" name="catma_displaycolor">
            <vRange><vColl><string>-16776961</string></vColl></vRange>
          </fDecl>
          <fDecl xml:id="CATMA_C20EC46C-ACFC-5DDB-84C2-D39D86DB146F" name="catma_markupauthor">
            <vRange><vColl><string>model</string></vColl></vRange>
          </fDecl>
        </fsDecl>
        <fsDecl xml:id="CATMA_34AAE861-0B0D-5A2F-88AB-BC8018C56B59" n="2026-01-01T00:00:00.000+0000"
                type="CATMA_34AAE861-0B0D-5A2F-88AB-BC8018C56B59"
                baseTypes="CATMA_493403DB-8FDB-5C31-A303-A1B6414778D0">
          <fsDescr>Person</fsDescr>
          <fDecl xml:id="CATMA_F36CB12D-16DE-57F2-BC2A-933C8CE3F6D5" name="catma_displaycolor">
            <vRange><vColl><string>-5311554</string></vColl></vRange>
          </fDecl>
          <fDecl xml:id="CATMA_A2086D32-5074-516A-9D8C-15045BC21BD0" name="catma_markupauthor">
            <vRange><vColl><string>model</string></vColl></vRange>
          </fDecl>
        </fsDecl>
        <fsDecl xml:id="CATMA_9FA26176-D8CD-5B69-A6A5-542399526625" n="2026-01-01T00:00:00.000+0000"
                type="CATMA_9FA26176-D8CD-5B69-A6A5-542399526625"
                baseTypes="CATMA_34AAE861-0B0D-5A2F-88AB-BC8018C56B59">
          <fsDescr>Pronoun</fsDescr>
          <fDecl xml:id="CATMA_AC9B279C-D1B8-55F7-867D-1300D81B8CF0" name="catma_displaycolor">
            <vRange><vColl><string>-13369498</string></vColl></vRange>
          </fDecl>
          <fDecl xml:id="CATMA_30B9D304-914F-555D-8F0A-7A37DD680468" name="catma_markupauthor">
            <vRange><vColl><string>model</string></vColl></vRange>
          </fDecl>
        </fsDecl>
        <fsDecl xml:id="CATMA_5FEEB452-71AE-53E0-B526-76ED31E96B02" n="2026-01-01T00:00:00.000+0000"
                type="CATMA_5FEEB452-71AE-53E0-B526-76ED31E96B02"
                baseTypes="CATMA_493403DB-8FDB-5C31-A303-A1B6414778D0">
          <fsDescr>Thing</fsDescr>
          <fDecl xml:id="CATMA_C6E9CB9C-A4F3-5035-BCC9-9DE696372CD1" name="catma_displaycolor">
            <vRange><vColl><string>-26317</string></vColl></vRange>
          </fDecl>
          <fDecl xml:id="CATMA_949D880A-1A86-526A-9ADB-E619E8D0BDF2" name="catma_markupauthor">
            <vRange><vColl><string>model</string></vColl></vRange>
          </fDecl>
        </fsDecl>
        <fsDecl xml:id="CATMA_AFD8AAC2-6587-595B-A8B9-BF6866BE8EAE" n="2026-01-01T00:00:00.000+0000"
                type="CATMA_AFD8AAC2-6587-595B-A8B9-BF6866BE8EAE">
          <fsDescr>Direct speech</fsDescr>
          <fDecl xml:id="CATMA_7B53DA4D-7ECC-566E-B91E-4BC5DF1D791B" name="catma_displaycolor">
            <vRange><vColl><string>-65536</string></vColl></vRange>
          </fDecl>
          <fDecl xml:id="CATMA_48F267CF-DE3F-5F20-9A17-98C5C47B337A" name="catma_markupauthor">
            <vRange><vColl><string>model</string></vColl></vRange>
          </fDecl>
          <fDecl xml:id="CATMA_A9E564C6-ADFD-5EC5-A05F-8116AFA5F9BB" name="tone">
            <vRange><vColl><string>kind</string><string>loud</string><string>curt</string></vColl></vRange>
          </fDecl>
        </fsDecl>
      </fsdDecl>
    </encodingDesc>
  </teiHeader>
  <text>
    <body>
      <ab type="catma">
        <ptr target="catma://CATMA_FE88#char=0,134" type="inclusion"/>
        <seg ana="#CATMA_F78F345F-DF4D-51E8-B4F0-084956EC2008">
          <ptr target="catma://CATMA_FE88#char=134,139" type="inclusion"/>
        </seg>
        <ptr target="catma://CATMA_FE88#char=139,397" type="inclusion"/>
        <seg ana="#CATMA_16D1D127-D761-5785-9B6E-6FE208D6AF46 #CATMA_B0F0F3B6-0A86-5321-B418-6CEE13D46998">
          <ptr target="catma://CATMA_FE88#char=397,402" type="inclusion"/>
        </seg>
        <seg ana="#CATMA_16D1D127-D761-5785-9B6E-6FE208D6AF46">
          <ptr target="catma://CATMA_FE88#char=402,403" type="inclusion"/>
        </seg>
        <ptr target="catma://CATMA_FE88#char=403,415" type="inclusion"/>
        <seg ana="#CATMA_16D1D127-D761-5785-9B6E-6FE208D6AF46">
          <ptr target="catma://CATMA_FE88#char=415,442" type="inclusion"/>
        </seg>
        <ptr target="catma://CATMA_FE88#char=442,447" type="inclusion"/>
        <seg ana="#CATMA_57B8C0D7-6E14-5C5D-B783-3B44F40DDCB4">
          <ptr target="catma://CATMA_FE88#char=447,450" type="inclusion"/>
        </seg>
        <ptr target="catma://CATMA_FE88#char=450,691" type="inclusion"/>
        <seg ana="#CATMA_F6028CBA-064B-526A-9FC8-FA572B159A1F">
          <ptr target="catma://CATMA_FE88#char=691,703" type="inclusion"/>
        </seg>
        <ptr target="catma://CATMA_FE88#char=703,704" type="inclusion"/>
      </ab>
    </body>
    <fs xml:id="CATMA_F78F345F-DF4D-51E8-B4F0-084956EC2008" type="CATMA_34AAE861-0B0D-5A2F-88AB-BC8018C56B59">
      <f name="catma_displaycolor"><string>-5311554</string></f>
      <f name="catma_markupauthor"><string>model</string></f>
    </fs>
    <fs xml:id="CATMA_16D1D127-D761-5785-9B6E-6FE208D6AF46" type="CATMA_AFD8AAC2-6587-595B-A8B9-BF6866BE8EAE">
      <f name="catma_displaycolor"><string>-65536</string></f>
      <f name="catma_markupauthor"><string>model</string></f>
      <f name="tone"><vRange><vColl><string>kind</string><string>loud</string></vColl></vRange></f>
    </fs>
    <fs xml:id="CATMA_B0F0F3B6-0A86-5321-B418-6CEE13D46998" type="CATMA_34AAE861-0B0D-5A2F-88AB-BC8018C56B59">
      <f name="catma_displaycolor"><string>-5311554</string></f>
      <f name="catma_markupauthor"><string>model</string></f>
    </fs>
    <fs xml:id="CATMA_57B8C0D7-6E14-5C5D-B783-3B44F40DDCB4" type="CATMA_9FA26176-D8CD-5B69-A6A5-542399526625">
      <f name="catma_displaycolor"><string>-13369498</string></f>
      <f name="catma_markupauthor"><string>model</string></f>
    </fs>
    <fs xml:id="CATMA_F6028CBA-064B-526A-9FC8-FA572B159A1F" type="CATMA_5FEEB452-71AE-53E0-B526-76ED31E96B02">
      <f name="catma_displaycolor"><string>-26317</string></f>
      <f name="catma_markupauthor"><string>model</string></f>
    </fs>
  </text>
</TEI>
