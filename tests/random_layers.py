"""Random documents with empty, discontinuous and rangeless elements, in any tree."""

from hypothesis import strategies as st

from factbase.model import Document, Layer, Name

NAMES = ("a", "b", "c")
VALUES = ("0", "1", "2", "x", "y", "x y", "1.0")


@st.composite
def extents(draw, length):
    pieces = draw(st.sampled_from([0, 1, 1, 1, 1, 1, 2, 3]))
    offsets = st.integers(0, length)
    edges = sorted(draw(st.lists(offsets, min_size=2 * pieces, max_size=2 * pieces)))
    return list(zip(edges[::2], edges[1::2], strict=True))


@st.composite
def layers(draw, name, length, most):
    layer, open_elements = Layer(name), [-1]
    for _ in range(draw(st.integers(1, most))):
        del open_elements[draw(st.integers(1, len(open_elements))) :]
        parent = open_elements[-1]
        ranges = draw(extents(length))
        if parent >= 0 and layer.ranges(parent) and draw(st.integers(0, 4)) == 0:
            ranges = [(layer.ends[parent], layer.ends[parent])]
        attributes = draw(
            st.dictionaries(st.sampled_from(["n", "id", "ref"]), st.sampled_from(VALUES))
        )
        named = [(Name(key), value) for key, value in attributes.items()]
        open_elements.append(layer.add(Name(draw(st.sampled_from(NAMES))), parent, ranges, named))
    return layer


@st.composite
def documents(draw, name="d", most=7):
    text = draw(st.text("xy1 \n😀", min_size=3, max_size=10))
    return Document(name, text, [draw(layers(layer, len(text), most)) for layer in ("p", "q")])


corpora = st.one_of(st.tuples(documents()), st.tuples(documents("d", 4), documents("e", 4)))
