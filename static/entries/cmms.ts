import "../cmms/cmms.css";

import { handleExports } from "../cmms/exports";
import { handleLinks } from "../cmms/links";
import { handleTrades } from "../cmms/trades";

handleExports();
handleLinks();
handleTrades();
