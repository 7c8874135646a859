#import "theme.typ": *
#show: report
#set document(title: data.short_title)
#set page(
  margin: (left: 28mm, right: 20mm, top: 30mm, bottom: 20mm),
  background: place(left, rect(width: 12mm, height: 100%, fill: accent)),
  footer: text(size: 8pt, fill: muted)[#data.issued #h(1fr) Page 1 of #data.pages],
)
#set text(size: 11pt)

#let (fill, letters) = if data.approved { bands.LOW } else { bands.MEDIUM }
#let title-size = if data.title.clusters().len() > 90 { 16pt } else { 26pt }

// One page whatever it holds: the page numbers of the contents count on it.
#block(height: 100%, breakable: false, grid(
  columns: (1fr, 72mm),
  column-gutter: 18mm,
  {
    text(fill: muted, size: 12pt)[Failure mode, effects and criticality analysis · #data.kind]
    block(above: 16pt, below: 18pt, text(size: title-size, weight: 600, fill: accent, data.title))
    box(fill: fill, inset: (x: 8pt, y: 6pt), radius: 3pt, text(fill: letters, weight: 600, data.standing))
    v(8mm)
    facts(data.facts, label-width: 22mm)
    for warning in data.warnings {
      let (fill, letters) = bands.HIGH
      block(above: 10mm, fill: fill, inset: 9pt, radius: 3pt, text(size: 9.5pt, fill: letters)[*Warning.* #warning])
    }
  },
  {
    text(fill: accent, weight: 600, size: 12pt)[Contents]
    table(
      columns: (1fr, auto),
      align: (left, right),
      inset: (x: 0pt, y: 6pt),
      stroke: (_, y) => (top: 0.4pt + rule),
      ..data.contents.map(((title, page)) => (title, str(page))).flatten(),
    )
  },
))
