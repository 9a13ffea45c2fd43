(* The general theorem: ranges and cells whose lines are proved by sweeps give [dynamic_guarantee].
   Cover.v does the work, given Little's law and the lines. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import Statement DynamicStatement Sums Offers DeformedLog Prices Conditions Cover.
From Certify Require Import Totals Steady SweepConditions SweptLine.
Open Scope R_scope.

Section Policy.
Context {system : System}.

(* Cover.v numbers a policy's prices, and gives each the share of the time for which it is on offer. *)
Let never : moment := {| share := 0; state := nil; posted := 0 |}.
Let moment_at (i : nat) : moment := nth i moments never.
Let time (i : nat) : R := share (moment_at i) * (1 - is_full (moment_at i)).
Let price (i : nat) : R := posted (moment_at i).

Lemma offers_fit i : 0 <= time i /\ 0 <= price i.
Proof.
  enough (0 <= share (moment_at i) /\ 0 <= price i) by (unfold time, is_full; destruct (_ <? _)%nat; lra).
  unfold price, moment_at. edestruct (nth_in_or_default i moments) as [Hm%moment_fits | ->]; [| cbn; lra].
  split; apply Hm.
Qed.

Lemma offers_fill_at_most_all : sum_below time (length moments) <= 1.
Proof.
  unfold time, moment_at. rewrite <- (total_by_position (fun m => share m * (1 - is_full m))).
  apply Rle_trans with (average (fun _ => 1)); [| now rewrite average_const; right].
  apply (average_le (fun m => 1 - is_full m)). intros m _. unfold is_full. destruct (_ <? _)%nat; lra.
Qed.

(* A sum over the offers is an average over the moments, if it counts nothing where nothing is sold. *)
Lemma offers_average (f : R -> R -> R) : (forall p, f 0 p = 0) ->
  sum_below (fun i => time i * f (demand_at (price i)) (price i)) (length moments)
  = average (fun m => f (sale_rate m) (posted m)).
Proof.
  intros unsold. unfold average. rewrite (total_by_position _ never). apply sum_ext. intros i.
  unfold time, price, moment_at, is_full, sale_rate, buyers. destruct (_ <? _)%nat; rewrite ?unsold; ring.
Qed.

(* The guarantee for one policy. Cover.v asks that it sells no more than C, and that it obeys the lines. *)
Lemma fixed_price_earns_share x : covered 1 (swept_line units) x units ->
  exists q, 0 <= q /\ x * average (fun m => sale_rate m * posted m) <= revenue units demand_at (fun _ => q).
Proof.
  intros Hcovered. assert (some_units : 0 < INR units).
  { destruct Hcovered as (_ & K & _ & ? & _). apply lt_0_INR. lia. }
  rewrite <- (offers_average Rmult Rmult_0_l), (sum_ext _ (fun i => time i * demand_at (price i) * price i))
    by (intros; ring).
  apply (covered_earns 1 (swept_line units)); try (intros i; apply offers_fit);
    auto using Rlt_0_1, mhr_is_strongly_regular, demand_mhr, offers_fill_at_most_all.
  - unfold sold. rewrite (offers_average (fun w _ => w)) by trivial. apply sales_le_units.
  - intros b g Hline. eapply Rle_trans; [right | exact (sweep_proves_line some_units b g Hline)].
    set (earns (w _ : R) := b * (w / INR units) + -1 * (w / INR units * ln (w / INR units))).
    transitivity (average (fun m => earns (sale_rate m) (posted m))).
    + rewrite <- offers_average by (intros; unfold earns; lra). apply sum_ext. intros i.
      unfold earns. rewrite deformed_log_1. ring.
    + unfold earns. rewrite average_plus, !average_scale. unfold entropy, unit_rate. ring.
Qed.
End Policy.

Theorem covered_gives_dynamic_guarantee x C : covered 1 (swept_line C) x C -> dynamic_guarantee x C.
Proof.
  intros Hcovered K law demand policy Hlaw Hwhole Hmhr Hsteady.
  rewrite (total_ext _ (fun m => share m * (buyers C demand m * posted m))) by (intros; ring).
  exact (@fixed_price_earns_share (Build_System C K law demand policy Hlaw Hwhole Hmhr Hsteady) x Hcovered).
Qed.
