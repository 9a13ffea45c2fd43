(* Averages over a steady policy, and Little's law. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import Statement DynamicStatement Sums Totals Survivors.
Open Scope R_scope.

(* The hypotheses of [dynamic_guarantee], gathered so that each lemma can take them as one. *)
Class System := {
  units : nat;
  most_stages : nat;
  stage_law : nat -> R;
  demand_at : R -> R;
  moments : list moment;
  law_nonneg : forall k, 0 <= stage_law k;
  law_total : sum_below stage_law most_stages = 1;
  demand_mhr : mhr demand_at;
  is_steady : steady units most_stages stage_law demand_at moments
}.

Section Steady.
Context {system : System}.

(* The mean number of stages in a service. *)
Definition mean_stages : R := pace most_stages stage_law.

(* The rate of sales at a moment. It is 0 when every unit is busy. *)
Definition sale_rate : moment -> R := buyers units demand_at.

Definition average (f : moment -> R) : R := total (fun m => share m * f m) moments.

Lemma mean_stages_pos : 0 < mean_stages.
Proof.
  apply Rlt_le_trans with (sum_below stage_law most_stages); [rewrite law_total; lra |].
  apply sum_le. intros k _. pose proof (law_nonneg k). pose proof (pos_INR k). rewrite S_INR. nra.
Qed.

Lemma moment_fits m : In m moments -> 0 <= share m /\ 0 <= posted m /\ (length (state m) <= units)%nat.
Proof. apply is_steady. Qed.

Lemma sale_rate_nonneg m : In m moments -> 0 <= sale_rate m.
Proof.
  intros Hm. unfold sale_rate, buyers. destruct (_ <? _)%nat; [now apply demand_mhr, moment_fits | lra].
Qed.

Lemma average_ext f g : (forall m, f m = g m) -> average f = average g.
Proof. intros H. apply total_ext. intros m. now rewrite H. Qed.

Lemma average_le f g : (forall m, In m moments -> f m <= g m) -> average f <= average g.
Proof. intros H. apply total_le. intros m Hm. apply Rmult_le_compat_l; [now apply moment_fits | auto]. Qed.

Lemma average_plus f g : average (fun m => f m + g m) = average f + average g.
Proof. unfold average. rewrite <- total_plus. apply total_ext. intros. ring. Qed.

Lemma average_scale c f : average (fun m => c * f m) = c * average f.
Proof. unfold average. rewrite <- total_scale. apply total_ext. intros. ring. Qed.

Lemma average_const c : average (fun _ => c) = c.
Proof.
  destruct is_steady as (_ & whole & _). unfold average.
  rewrite (total_ext _ (fun m => c * share m)), total_scale, whole by (intros; ring). ring.
Qed.

(* The balance equations, for a function f to which a sale adds [jump] on average. *)
Lemma balance f jump :
  (forall s, sum_below (fun k => stage_law k * (f (k :: s) - f s)) most_stages = jump s) ->
  average (fun m => sale_rate m * jump (state m)) + mean_stages * average (fun m => ageing f (state m)) = 0.
Proof.
  intros H. destruct is_steady as (_ & _ & balanced).
  rewrite <- average_scale, <- average_plus, <- (balanced f).
  apply average_ext. intros m. now rewrite <- H.
Qed.

(* The stages that all the customers have yet to finish. *)
Definition stages_left : list nat -> R := total (fun k => INR (S k)).

Lemma ageing_stages_left busy : ageing stages_left busy = - INR (length busy).
Proof.
  induction busy as [| k others IH]; [cbn; ring |]. rewrite ageing_cons.
  replace (ageing _ others) with (ageing stages_left others)
    by (apply total_ext; intros; unfold stages_left; rewrite !total_cons; ring).
  rewrite IH. unfold stages_left. cbn [length]. destruct k; rewrite !total_cons, !S_INR; simpl (INR 0); ring.
Qed.

(* With a mean service time of 1, the rate of sales is the mean number of busy units. *)
Theorem littles_law : average sale_rate = average (fun m => INR (length (state m))).
Proof.
  pose proof mean_stages_pos. pose proof (balance stages_left (fun _ => mean_stages)) as Hbalance.
  rewrite (average_ext _ (fun m => mean_stages * sale_rate m)), average_scale in Hbalance by (intros; ring).
  rewrite (average_ext (fun m => ageing _ _) (fun m => -1 * INR (length (state m)))),
    average_scale in Hbalance by (intros; rewrite ageing_stages_left; ring).
  lapply Hbalance; [nra |]. intros s. apply sum_ext. intros k. unfold stages_left. rewrite total_cons. ring.
Qed.

Lemma sales_le_units : average sale_rate <= INR units.
Proof.
  rewrite littles_law, <- (average_const (INR units)). apply average_le. intros.
  now apply le_INR, moment_fits.
Qed.
End Steady.
