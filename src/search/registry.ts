import type { Provider } from "./provider.ts";
import { serper } from "./providers/serper.ts";

/** Within a tier and a mode, providers are asked in this order. */
export const PROVIDERS: Provider[] = [serper];
