(* What an inventory-based policy earns per unit from the demand whose price is b - u(v) at the rate
   v per unit. Charge each sale a cost, and refund it when the unit comes back: by the balance
   equations the total is unchanged. So bounds on what each state nets are bounds on the earnings. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement AlphaStatement Sums Offers.
Open Scope R_scope.

(* The share of the time with i of C units busy, if buyers then come at the total rate [w i]. *)
Definition time_share (C : nat) (w : nat -> R) (i : nat) : R := weight w i / sum_below (weight w) (S C).

Definition earnings (alpha : R) (C : nat) (b : R) (w : nat -> R) : R :=
  earned alpha C (time_share C w) (fun i => w i / INR C) b.

(* What the state with i busy units nets at the rate v per unit. A sale that leaves k units idle
   costs [c k]. *)
Definition net (alpha : R) (C : nat) (b : R) (c : nat -> R) (i : nat) (v : R) : R :=
  v * (b - c (C - S i)%nat - deformed_log alpha v) + INR i / INR C * c (S (C - S i)).

Lemma sum_over_time C w (f : nat -> R) n :
  sum_below (fun i => time_share C w i * f i) n = sum_below (fun i => weight w i * f i) n / sum_below (weight w) (S C).
Proof. unfold time_share. generalize (sum_below (weight w) (S C)). intros total. induction n as [|n IH]; cbn [sum_below]; [| rewrite IH]; lra. Qed.

Lemma revenue_over_time C demand p : let w i := demand (p i) in
  revenue C demand p = sum_below (fun i => time_share C w i * w i * p i) C.
Proof.
  intros w. rewrite (sum_ext _ (fun i => time_share C w i * (w i * p i))), sum_over_time by (intros; ring).
  unfold revenue. f_equal. apply sum_ext. intros. apply Rmult_assoc.
Qed.

Section Policy.
Variables (alpha : R) (C : nat) (b : R) (w : nat -> R).
Hypothesis Hw : forall i, 0 <= w i.

Lemma time_share_nonneg i : 0 <= time_share C w i.
Proof. apply div_nonneg; auto using weight_nonneg, total_weight_pos. Qed.

Lemma time_shares_add_up : sum_below (time_share C w) C + time_share C w C = 1.
Proof.
  change (sum_below (time_share C w) (S C) = 1). pose proof (total_weight_pos w C Hw).
  rewrite (sum_ext _ (fun i => / sum_below (weight w) (S C) * weight w i)), sum_scale by (intros; apply Rmult_comm).
  field. lra.
Qed.

Hypothesis HC : (1 <= C)%nat.

(* Over the n emptiest states, all the costs cancel but the last. *)
Lemma costs_telescope c n : (n <= C)%nat ->
  earned alpha n (time_share C w) (fun i => w i / INR C) b
  = sum_below (fun i => time_share C w i * net alpha C b c i (w i / INR C)) n
    + INR n / INR C * time_share C w n * c (C - n)%nat.
Proof.
  unfold earned. induction n as [|n IH]; intros Hn; [cbn; lra |]. cbn [sum_below]. rewrite IH by lia.
  pose proof (total_weight_pos w C Hw). pose proof (lt_0_INR C HC). pose proof (INR_S_pos n).
  replace (time_share C w (S n)) with (time_share C w n * w n / INR (S n))
    by (unfold time_share; cbn [weight]; field; lra).
  unfold net at 3. replace (S (C - S n)) with (C - n)%nat by lia. field. lra.
Qed.

(* Against any level g, the earnings are the mean of what the states net. The full state nets [c 0]. *)
Lemma earnings_by_state c g :
  earnings alpha C b w - g
  = sum_below (fun i => time_share C w i * net alpha C b c i (w i / INR C)) C
    - sum_below (fun i => g * time_share C w i) C + time_share C w C * (c O - g).
Proof.
  unfold earnings. rewrite (costs_telescope c), Nat.sub_diag, sum_scale by lia. pose proof (lt_0_INR C HC).
  replace (sum_below (time_share C w) C) with (1 - time_share C w C) by (pose proof time_shares_add_up; lra).
  field. lra.
Qed.

Theorem earnings_at_most c g : c O <= g ->
  (forall i, (i < C)%nat -> net alpha C b c i (w i / INR C) <= g) -> earnings alpha C b w <= g.
Proof.
  intros full others. pose proof (earnings_by_state c g) as E. pose proof (time_share_nonneg C).
  assert (sum_below (fun i => time_share C w i * net alpha C b c i (w i / INR C)) C
          <= sum_below (fun i => g * time_share C w i) C); [| nra].
  apply sum_le. intros i Hi%others. pose proof (time_share_nonneg i). nra.
Qed.

Theorem earnings_at_least c g : g <= c O ->
  (forall i, (i < C)%nat -> g <= net alpha C b c i (w i / INR C)) -> g <= earnings alpha C b w.
Proof.
  intros full others. pose proof (earnings_by_state c g) as E. pose proof (time_share_nonneg C).
  assert (sum_below (fun i => g * time_share C w i) C
          <= sum_below (fun i => time_share C w i * net alpha C b c i (w i / INR C)) C); [| nra].
  apply sum_le. intros i Hi%others. pose proof (time_share_nonneg i). nra.
Qed.
End Policy.
