// What the three templates share. All that users wrote arrives in `data` as strings, which Typst
// prints as they are; nothing here evaluates them.
#let data = json(sys.inputs.data)
#let theme = json("theme.json")
#let (ink, muted, rule, accent, shade) = (
  "ink", "muted", "rule", "accent", "shade",
).map(name => rgb(theme.colours.at(name)))
#let bands = theme.bands.pairs().map(((name, pair)) => (name, pair.map(rgb))).to-dict()

#let report(body) = {
  set page(paper: "a4", flipped: true, margin: (x: 12mm, top: 19mm, bottom: 15mm))
  set text(
    font: (theme.font, "Noto Sans", "DejaVu Sans"),
    size: 9.5pt,
    fill: ink,
    ligatures: false,
  )
  set par(leading: 0.5em, spacing: 0.9em)
  body
}

#let facts(items, label-width: 42mm) = grid(
  columns: (label-width, 1fr),
  column-gutter: 3mm,
  row-gutter: 0.75em,
  ..items.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
)
