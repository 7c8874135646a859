import "../assets/assets.css";

import { suggestParents } from "../assets/parents";
import { AssetTree } from "../assets/tree";

new AssetTree(
  document.getElementById("asset-tree")!,
  document.querySelector<HTMLInputElement>("#asset-find")!,
).start();
suggestParents();
