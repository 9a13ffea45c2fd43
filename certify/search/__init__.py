"""The untrusted search. It proposes certificates; only `certify.check` says what they prove."""
