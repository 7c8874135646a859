// Empty pages with only a header and a footer, to be laid over the parts.
#import "theme.typ": *
#show: report
#set text(size: 8pt, fill: muted)

#for (index, section) in data.sections.enumerate() {
  let notice = if data.warnings != () {
    text(fill: bands.CRITICAL.first(), weight: 600)[Some characters have no font: see page 1]
  }
  page(
    header: grid(columns: (1fr, auto), column-gutter: 6mm, data.short_title, section),
    footer: grid(
      columns: (auto, 1fr, auto),
      column-gutter: 6mm,
      align: (left, center, right),
      data.standing + "  ·  " + data.issued, notice, [Page #(data.first + index) of #data.pages],
    ),
    [],
  )
}
