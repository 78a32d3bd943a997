// One lazy chunk for KaTeX and its chemistry extension, which Hugo includes too.
import "katex/contrib/mhchem";

export { default as katex } from "katex";
