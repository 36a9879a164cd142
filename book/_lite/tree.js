// Jupyter's page of files gets the same repairs as a notebook's page.
import { beforeJupyterStarts } from "./drive.js";

beforeJupyterStarts(async () => {});
