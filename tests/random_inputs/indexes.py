"""Notes with so many links that each is resolved only once it matters."""


def index(edits):
    if edits.random.random() < 0.8:
        return edits.words()
    links = [f"{edits.words()} [[{edits.target()}]]" for _ in range(6)]
    return "\n\n".join([*links, " ".join(f"[[{number}]]" for number in range(520))])


BLOCKS = [index]
