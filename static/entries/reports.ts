import "../reports/reports.css";

import { handleDownloads } from "../reports/downloads";

handleDownloads(document.getElementById("new-report")!, document.getElementById("reports")!);
