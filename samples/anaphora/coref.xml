<?xml version="1.0" encoding="UTF-8"?>
<coref>
  <de deID="de1" headRef="w2">A miller</de> owned <de deID="de2" headRef="w5">a mill</de>.
  <de deID="de3" headRef="w6">He</de> loved <de deID="de4" headRef="w8">it</de>.
  <de deID="de5" headRef="w10">The roof</de> leaked, so
  <de deID="de6" headRef="w13">he</de> mended <de deID="de7" headRef="w15">it</de>.
  <cospecLink relType="ident" phorIDRef="de3" antecedentIDRefs="de1"/>
  <cospecLink relType="ident" phorIDRef="de4" antecedentIDRefs="de2"/>
  <cospecLink relType="bridging" phorIDRef="de5" antecedentIDRefs="de4"/>
  <cospecLink relType="ident" phorIDRef="de6" antecedentIDRefs="de3"/>
  <cospecLink relType="ident" phorIDRef="de7" antecedentIDRefs="de5"/>
</coref>
