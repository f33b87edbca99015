import { cities } from "./lib/cities";
import { sights } from "./lib/sights";

console.log(cities, sights);
