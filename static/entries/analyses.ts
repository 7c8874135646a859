import "../analyses/analyses.css";

import { handleArithmetic, handleConfidenceChoice } from "../analyses/page";

handleConfidenceChoice();
handleArithmetic();
