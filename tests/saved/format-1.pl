% A factbase fact file.
:- encoding(utf8).
:- dynamic((node/5, attr/6, pcdata/3, pcdata/4)).
:- discontiguous((fb_element/4, fb_layer/3)).
fb_format(1).
fb_document('format-1', 'format-1.xml', [['note','kept']]).
fb_layer('inline', source, 'format-1.xml').
fb_layer('raised', source, 'raised.xml').
fb_layer('stated', source, '').
node('inline', 0, 13, [1], element('TEI')).
node('inline', -1, -1, [1,1], element('teiHeader')).
node('inline', -1, -1, [1,1,1], element('title')).
node('inline', 0, 3, [1,2], element('w')).
node('inline', 4, 7, [1,3], element('w')).
node('inline', 7, 7, [1,4], element('lb')).
node('raised', 0, 13, [1], element('p')).
node('raised', 0, 7, [1,1], element('l')).
node('raised', 4, 13, [1,2], element('s')).
node('raised', 8, 13, [1,3], element('l')).
node('stated', 0, 13, [1], element('mark')).
attr('inline', 0, 3, [1,2], 'key', 'a').
attr('inline', 0, 3, [1,2], 'x:k', '1').
attr('stated', 0, 13, [1], 'k', 'a').
attr('stated', 0, 13, [1], 'k', 'b').
pcdata(0, 13, 'one two three').
pcdata_node(Start, End, Char) :-
    pcdata(First, _, Run), sub_atom(Run, Before, 1, _, Char),
    Start is First + Before, End is Start + 1.
fb_element('inline', [1], namespace, ['','urn:tei']).
fb_element('inline', [1], xmlns, [['','urn:tei'],['x','urn:x']]).
fb_element('inline', [1,1], skipped, true).
fb_element('inline', [1,1], content, 'A \'title\'').
fb_element('inline', [1,1,1], skipped, true).
fb_element('inline', [1,1,1], content, 'A \'title\'').
fb_element('inline', [1,2], attribute_namespace, ['x:k','urn:x']).
fb_element('inline', [1,3], namespace, ['x','urn:x']).
fb_layer('inline', declared, ['id','w','key']).
fb_layer('inline', lines, [4,4,4,5,5,5]).
fb_layer('inline', prolog, '<!DOCTYPE TEI [\n<!ELEMENT w ANY>\n<!ATTLIST w key ID #IMPLIED>\n]>\n<!-- before -->').
fb_layer('inline', epilog, '\n<?after all?>').
fb_layer('inline', text, 'A \'title\'\n  one <!-- inside -->two three\n').
fb_layer('inline', opens, [0,0,0,12,31,34]).
fb_layer('inline', closes, [41,9,9,15,34,34]).
fb_layer('inline', asides, [[16,31]]).
fb_layer('inline', cdata, [[31,34]]).
fb_layer('inline', omitted, [[0,9]]).
fb_element('raised', [1,2], pieces, [[4,7],[8,13]]).
fb_layer('raised', lines, [1,1,1,1]).
fb_layer('raised', prolog, '').
fb_layer('raised', epilog, '').
fb_layer('raised', text, 'one two three').
fb_layer('raised', opens, [0,0,4,8]).
fb_layer('raised', closes, [13,7,13,13]).
fb_element('stated', [1], ranges, [[0,3],[8,13]]).
fb_element('stated', [1], content, 'payload').
fb_element('stated', [1], region, ['p.png','rect',[0,0,4,2.5]]).
fb_element('stated', [1], time, [1,2.5]).
fb_layer('stated', meta, ['note','kept']).
fb_layer('stated', lines, [0]).
fb_end.
