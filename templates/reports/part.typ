// A section, or one stretch of a long one. Its header and footer are laid over it later.
#import "theme.typ": *
#show: report
#show heading: set text(fill: accent, weight: 600)
#show heading.where(level: 1): set text(size: 17pt)
#show heading.where(level: 1): set block(below: 11pt)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 15pt, below: 8pt)

#let cells-of(row, width) = {
  // A row and the notes under it read as one, so no line parts them.
  let edge = if row.notes != () { (stroke: (bottom: none)) } else { (:) }
  let cells = row.cells.map(value => if type(value) == str {
    table.cell(..edge, value)
  } else {
    let (fill, letters) = bands.at(value.at(1))
    table.cell(fill: fill, ..edge, text(fill: letters, weight: 600, value.at(0)))
  })
  if row.notes == () { return cells }
  let notes = row.notes.map(((label, value)) => text(fill: muted, weight: 600, label + ": ") + value)
  let beneath = table.cell.with(breakable: row.long, stroke: (top: none), align: left)
  let body = notes.join(if row.long { parbreak() } else { h(1.4em, weak: true) + sym.zws })
  // The first cell spans both lines, which keeps them on one page.
  if width == 1 or row.long or type(row.cells.first()) != str {
    (..cells, beneath(colspan: width, body))
  } else {
    let first = table.cell(rowspan: 2, row.cells.first())
    (first, ..cells.slice(1), beneath(colspan: width - 1, fill: shade.lighten(45%), body))
  }
}

#let data-table(it) = {
  set text(size: 7.8pt)
  set par(leading: 0.42em)
  set table.cell(breakable: false)
  table(
    columns: it.widths.map(width => width * 1pt),
    align: it.numeric.map(numeric => if numeric { right } else { left }),
    inset: (x: 3.5pt, y: 4pt),
    stroke: 0.4pt + rule,
    table.header(..it.labels.map(label => table.cell(
      fill: accent,
      text(fill: white, weight: 600, label),
    ))),
    ..it.rows.map(row => cells-of(row, it.widths.len())).flatten(),
  )
}

#let chart(it) = block(breakable: false, {
  heading(level: 2, it.title)
  layout(room => {
    let natural = measure(image(it.file))
    let scale = calc.min(0.9, room.width / natural.width, 420pt / natural.height)
    image(it.file, width: natural.width * scale)
  })
})

#if data.title != none { heading(data.title) }
#for it in data.blocks {
  if it.kind == "heading" {
    heading(level: 2, it.text)
  } else if it.kind == "paragraph" {
    block(width: 235mm, it.text)
  } else if it.kind == "facts" {
    block(width: 240mm, below: 14pt, facts(it.items))
  } else if it.kind == "charts" {
    let widths = if it.charts.len() == 1 { (1fr,) } else { (5fr, 7fr) }
    grid(columns: widths, column-gutter: 8mm, ..it.charts.map(chart))
  } else if it.rows.len() <= 12 {
    // A short table stays in one piece.
    let whole = data-table(it)
    context block(below: 12pt, breakable: measure(whole).height > 220pt, whole)
  } else {
    block(below: 12pt, data-table(it))
  }
}
