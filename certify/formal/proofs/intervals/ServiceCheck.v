(* Encloses the odds T that a buyer finds a unit idle, and with them checks
   [needed <= factor * service K v], which is the form of every condition on a fixed rate.
   T has K terms, but some multiple of sqrt K of them and a bound on the rest enclose it closely. *)
From Coq Require Import Reals QArith Qreals Lra Lia.
From Certify Require Import Statement Sums Erlang Service Enclosure.
Open Scope R_scope.

Lemma Q2R_inject_Z n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R. cbn. field. Qed.

Lemma Q2R_quotient a b : Q2R (a / b) = Q2R a / Q2R b.
Proof.
  unfold Qdiv. rewrite Q2R_mult, RMicromega.Q2R_inv_ext. destruct (Qeq_bool b 0) eqn:zero; [| reflexivity].
  unfold Rdiv. now rewrite (Qeq_eqR _ _ (Qeq_bool_eq _ _ zero)), RMicromega.Q2R_0, Rinv_0.
Qed.

Section Check.
Context {precision : Precision}.

(* The state of the summation after k terms: K - k, the last term, and the sum so far. *)
Record progress := { remaining : enclosure; last_term : enclosure; so_far : enclosure }.

Section Summation.
Variables (one load : enclosure) (finished : progress -> bool).

Definition add_term (p : progress) : progress :=
  let next := (last_term p * remaining p / load)%I in
  {| remaining := remaining p - one; last_term := next; so_far := so_far p + next |}.

(* Adds up to 8 * 2^doublings terms, and asks after every 8 whether it has finished. *)
Fixpoint add_terms (doublings : nat) (p : progress) : progress :=
  match doublings with
  | O => Nat.iter 8 add_term p
  | S fewer => let p := add_terms fewer p in if finished p then p else add_terms fewer p
  end.
End Summation.

(* The total rate of K units at the rate v. *)
Definition load_of (K : Z) (v : Q) : enclosure := of_Q (inject_Z K * v).

(* The summation stops once the sum is [enough], or once its rounding errors hide the next terms, or
   hide even 1. Where it stops cannot affect soundness. *)
Definition odds (K : Z) (load : enclosure) (enough : enclosure -> bool) : enclosure :=
  let one := of_Z 1 in
  let spread := of_Z (Z.sqrt K) in
  let finished p :=
    let sum := so_far p in
    if enough sum then true else negb (below sum (sum + last_term p * spread) &&& below sum (sum + one)) in
  let p := add_terms one load finished (Z.to_nat (Z.log2 K - 2))
             {| remaining := of_Z K; last_term := one; so_far := of_Z 0 |} in
  if below (remaining p) load
  then hull (so_far p) (so_far p + last_term p * remaining p / (load - remaining p))
  else or_more (so_far p).

(* With S = T / (1 + T), the condition reads [needed <= (factor - needed) * T]. *)
Definition serves (K : Z) (load factor : enclosure) (needed : Q) : bool :=
  let goal := of_Q needed in
  let gap := (factor - goal)%I in
  let enough T := at_most goal (gap * T) in
  enough (odds K load enough).

Definition tracks (K : Z) (v : R) (p : progress) : Prop := exists k,
  encloses (remaining p) (IZR K - INR k) /\ encloses (last_term p) (term K v k) /\
  encloses (so_far p) (partial_odds K v k).

Lemma add_terms_tracks K v load finished : encloses load (IZR K * v) ->
  forall doublings p, tracks K v p -> tracks K v (add_terms (of_Z 1) load finished doublings p).
Proof.
  intros Hload. induction doublings as [| fewer IH]; intros p Hp; cbn [add_terms].
  - generalize 8%nat. induction n as [| n (k & Hremaining & Hterm & Hsum)]; [exact Hp |]. exists (S k).
    replace (IZR K - INR (S k)) with (IZR K - INR k - 1) by (rewrite S_INR; ring).
    change (Nat.iter (S n) ?f p) with (f (Nat.iter n f p)). unfold partial_odds in *.
    cbn [add_term remaining last_term so_far sum_below term]. repeat split; enclose.
  - destruct finished; auto.
Qed.

Lemma load_of_encloses K v : encloses (load_of K v) (IZR K * Q2R v).
Proof. rewrite <- Q2R_inject_Z, <- Q2R_mult. apply of_Q_encloses. Qed.

Lemma odds_encloses K load v enough : (1 <= K)%Z -> 0 < v -> encloses load (IZR K * v) ->
  encloses (odds K load enough) (partial_odds K v (Z.to_nat K)).
Proof.
  intros HK Hv Hload. unfold odds. set (p := add_terms _ _ _ _ _).
  assert (tracks K v p) as (k & Hremaining & Hterm & Hsum).
  { apply add_terms_tracks; [exact Hload |]. exists O. cbn. rewrite Rminus_0_r. repeat split; enclose. }
  clearbody p. pose proof (partial_odds_le_odds K _ k HK Hv) as lower.
  destruct (below (remaining p) load) eqn:falling; [| exact (or_more_encloses _ _ _ Hsum lower)].
  pose proof (remaining_odds K _ k HK Hv ltac:(by_comparison falling)) as upper.
  refine (hull_encloses_between _ _ _ _ _ _ _ (conj lower upper)); enclose.
Qed.

Lemma serves_sound K load v factori factor needed : (1 <= K)%Z -> 0 < v ->
  encloses load (IZR K * v) -> encloses factori factor ->
  serves K load factori needed = true -> Q2R needed <= factor * service K v.
Proof.
  unfold serves, service. intros HK Hv Hload Hfactor H.
  pose proof (partial_odds_nonneg K _ (Z.to_nat K) HK Hv) as HT.
  assert (enough : Q2R needed <= (factor - Q2R needed) * partial_odds K v (Z.to_nat K))
    by (by_comparison H; now apply odds_encloses).
  set (T := partial_odds _ _ _) in *. apply Rmult_le_reg_r with (1 + T); [lra |].
  replace (factor * _ * _) with (factor * T) by (field; lra). lra.
Qed.
End Check.

(** * A rational factor, where the two sides may be equal *)

(* 1 / blocking n w, exactly. *)
Fixpoint inverse_blocking (n : nat) (w : Q) : Q :=
  match n with O => 1 | S k => 1 + inject_Z (Z.of_nat n) / w * inverse_blocking k w end.

(* Exact arithmetic is slow, so it comes last, and stops at the capacity where the Arb checker's does. *)
Definition service_reaches (precisions : list positive) (K : Z) (v factor needed : Q) : bool :=
  if at_some precisions (fun _ => serves K (load_of K v) (of_Q factor) needed) then true
  else (K <=? 1000)%Z &&& Qle_bool needed (factor - factor / inverse_blocking (Z.to_nat K) (inject_Z K * v)).

Lemma inverse_blocking_inverts n w : 0 < Q2R w ->
  0 < Q2R (inverse_blocking n w) /\ blocking n (Q2R w) = / Q2R (inverse_blocking n w).
Proof.
  intros Hw. induction n as [| n [positive IH]]; cbn [inverse_blocking blocking]; [rewrite RMicromega.Q2R_1; lra |].
  rewrite IH, Q2R_plus, Q2R_mult, Q2R_quotient, Q2R_inject_Z, <- INR_IZR_INZ, RMicromega.Q2R_1.
  pose proof (INR_S_pos n) as Hn. pose proof (Rdiv_lt_0_compat _ _ Hn Hw). split; [nra | field; nra].
Qed.

Theorem service_reaches_sound precisions K v factor needed : (1 <= K)%Z -> 0 < Q2R v ->
  service_reaches precisions K v factor needed = true -> Q2R needed <= Q2R factor * service K (Q2R v).
Proof.
  unfold service_reaches. intros HK Hv. destruct at_some eqn:enclosed.
  - intros _. apply at_some_sound in enclosed as [p H].
    exact (serves_sound _ _ _ _ _ _ HK Hv (load_of_encloses _ _) (of_Q_encloses _) H).
  - intros [_ H%no_more_sound]%both. rewrite Q2R_minus, Q2R_quotient in H.
    destruct (inverse_blocking_inverts (Z.to_nat K) (inject_Z K * v)) as [_ E].
    { apply IZR_le in HK. rewrite Q2R_mult, Q2R_inject_Z. nra. }
    rewrite Q2R_mult, Q2R_inject_Z in E.
    rewrite <- (Z2Nat.id K), service_blocking, INR_IZR_INZ, Z2Nat.id, E by (lia || exact Hv). lra.
Qed.
