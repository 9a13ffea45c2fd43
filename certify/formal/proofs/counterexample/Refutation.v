(* The real-number conditions under which exponential valuations refute a guarantee. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Conditions Convexity Erlang Service.
Open Scope R_scope.

Definition slope (K : Z) (u v : R) : R := (/ service K v - / service K u) / (v - u).

(* Wherever 1/S lies above the line of slope s through v, a fixed rate earns less than g per unit
   from the demand p = b - ln v. *)
Definition caps (K : Z) (b g v s : R) : Prop := psi (b - g * s) < g * (/ service K v - s * v).

Lemma three_points K u v w : (1 <= K)%Z -> 0 < u -> u <= v <= w -> u < w ->
  (w - u) * / service K v <= (w - v) * / service K u + (v - u) * / service K w.
Proof.
  intros HK Hu Hv Hw. set (t := (w - v) / (w - u)).
  assert (Ht : t * (w - u) = w - v) by (unfold t; field; lra).
  assert (H := inverse_service_convex K HK u w t Hu ltac:(lra) ltac:(nra)). cbn beta in H.
  replace (t * u + (1 - t) * w) with v in H by lra.
  replace (v - u) with ((1 - t) * (w - u)) by lra. rewrite <- Ht. nra.
Qed.

(* Beyond v, 1/S lies above the chord that ends at v; before v, above the chord that starts there. *)
Lemma above_a_chord K u v w r : (1 <= K)%Z -> 0 < u < v -> v < w -> 0 < r ->
  exists s, (s = slope K u v \/ s = slope K v w) /\ / service K v + s * (r - v) <= / service K r.
Proof.
  intros HK Hu Hw Hr. destruct (Rle_lt_dec v r).
  - exists (slope K u v). split; [now left |].
    assert (H := three_points K u v r HK ltac:(lra) ltac:(lra) ltac:(lra)).
    apply Rmult_le_reg_l with (v - u); [lra |]. unfold slope.
    revert H. generalize (/ service K u) (/ service K v) (/ service K r). intros a b c H.
    replace ((v - u) * (b + _)) with ((v - u) * b + (b - a) * (r - v)) by (field; lra). lra.
  - exists (slope K v w). split; [now right |].
    assert (H := three_points K r v w HK Hr ltac:(lra) ltac:(lra)).
    apply Rmult_le_reg_l with (w - v); [lra |]. unfold slope.
    revert H. generalize (/ service K r) (/ service K v) (/ service K w). intros a b c H.
    replace ((w - v) * (b + _)) with ((w - v) * b + (c - b) * (r - v)) by (field; lra). lra.
Qed.

Lemma static_ceiling K b g u v w r : (1 <= K)%Z -> 0 < g -> 0 < u < v -> v < w ->
  caps K b g v (slope K u v) -> caps K b g v (slope K v w) ->
  0 < r -> r * service K r * (b - ln r) < g.
Proof.
  intros HK Hg Hu Hw left right Hr.
  destruct (above_a_chord K u v w r HK Hu Hw Hr) as (s & which & above).
  assert (cap : caps K b g v s) by now destruct which; subst s. unfold caps in cap.
  pose proof (psi_bounds r (b - g * s) ltac:(lra)). pose proof (service_bounds K r HK Hr).
  assert (r * (b - ln r) < g * / service K r) by nra.
  replace g with (g * / service K r * service K r) by (field; lra). nra.
Qed.

(* The prices p earn R on the demand exp (b - price), and no fixed price earns x * R. *)
Theorem ceiling_refutes x C b p u v w :
  let K := Z.of_nat C in
  let g := x * revenue C (fun price => exp (b - price)) p / IZR K in
  (1 <= K)%Z -> (forall i, 0 <= p i) -> 0 < g -> 0 < u < v -> v < w ->
  caps K (b - ln (IZR K)) g v (slope K u v) -> caps K (b - ln (IZR K)) g v (slope K v w) ->
  refuted x C.
Proof.
  intros K g HK Hp Hg Hu Hw left right. exists b, p. split; [exact Hp |]. intros demand q _.
  assert (HC : 0 < IZR K) by (apply IZR_lt; lia).
  set (r := exp (b - ln (IZR K) - q)). assert (Hr : 0 < r) by apply exp_pos.
  assert (rate : demand q = INR C * r).
  { rewrite INR_IZR_INZ. fold K. rewrite <- (exp_ln _ HC). unfold r, demand. rewrite <- exp_plus. f_equal. ring. }
  rewrite static_revenue, rate, service_carried, INR_IZR_INZ by (trivial; lia || apply Rlt_le, exp_pos).
  pose proof (static_ceiling K _ g u v w r HK Hg Hu Hw left right Hr) as ceiling.
  unfold r in ceiling at 3. rewrite ln_exp in ceiling. fold K.
  replace (x * _) with (IZR K * g) by (unfold g, demand; field; lra). nra.
Qed.
