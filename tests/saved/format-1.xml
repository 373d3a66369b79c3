<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE TEI [<!ELEMENT w ANY><!ATTLIST w key ID #IMPLIED>]>
<!-- before -->
<TEI xmlns="urn:tei" xmlns:x="urn:x"><teiHeader><title>A 'title'</title></teiHeader>
  <w key="a" x:k="1">one</w> <!-- inside --><x:w><![CDATA[two]]></x:w><lb/> three
</TEI>
<?after all?>
