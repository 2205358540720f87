// Starts the parts of the page, in the order in which each needs the others to have heard of a change.

import { startInputPage } from "./pages/input.js";
import { startPublishPage } from "./pages/publish.js";
import { startRulesPage } from "./pages/rules.js";
import { startStartPage } from "./pages/start.js";
import { startBoard } from "./plan/board.js";
import { startCauses } from "./plan/causes.js";
import { startDetails } from "./plan/details.js";
import { startFigures } from "./plan/figures.js";
import { startFilterBar } from "./plan/filter-bar.js";
import { startHand } from "./plan/hand.js";
import { startHint } from "./plan/hint.js";
import { startKeys } from "./plan/keys.js";
import { startModel } from "./plan/model.js";
import { startPointer } from "./plan/pointer.js";
import { startProgress } from "./plan/progress.js";
import { startSolving } from "./plan/solving.js";
import { startViewBar } from "./plan/view-bar.js";
import { startShell } from "./shell.js";
import { keepPolling, refresh, tell } from "./store.js";
import { acceptDrops } from "./uploads.js";

history.replaceState(null, "", location.pathname + location.hash); // a cookie holds the token now

startModel();
startShell();
startStartPage();
startInputPage();
startRulesPage();
startPublishPage();
startBoard();
startHand();
startHint();
startFigures();
startFilterBar();
startViewBar();
startSolving();
startProgress();
startDetails();
startCauses();
startPointer();
startKeys();
acceptDrops();

await refresh();
tell("page");
keepPolling();
