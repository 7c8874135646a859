import "../accounts/accounts.css";

import { showSecretsOnce } from "../accounts/secret";

showSecretsOnce();
