"""The paper's random model, sampled: what each rule earns over many trials."""
