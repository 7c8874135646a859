import { FileShelf, type Attachment } from "../attachments/shelf";
import { announceChange } from "../site/changes";
import { everyPage } from "../site/lists";
import { RowFeed } from "./row-feed";
import { rowAddress, type PanelTab } from "./tab";

export const filesTab: PanelTab = {
  name: "files",
  label: "Files",
  counts: "attachments",
  create(host) {
    const address = (rowId: number) => `${rowAddress(host, rowId)}attachments/`;
    let rowId = 0;
    const shelf = new FileShelf({
      canEdit: host.canEdit,
      destination: () => ({ address: address(rowId) }),
      changed: announceChange,
    });
    const feed = new RowFeed<Attachment[]>(
      shelf.element,
      (id) => everyPage(address(id)),
      (files) => shelf.show(files),
    ).followStudy();
    shelf.element.append(feed.failure);
    return {
      element: shelf.element,
      show(row) {
        rowId = row.id;
        feed.show(row);
      },
    };
  },
};
