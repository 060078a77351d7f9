// Package diagnosis words what is wrong with an expansion, so that every command and view warns alike.
package diagnosis

// NotCausal explains poles that seem to grow in a body without gain.
const NotCausal = "Some poles lie above the real axis: a constant complex or negative ε, " +
	"or an evanescent wave at a fixed angle, is not causal. QCMT keeps them."

// OfAFit begins the notice of a fit's error.
const OfAFit = "The fit to "
