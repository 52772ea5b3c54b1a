# Three replicas and their Service. docs/replicas.md explains the numbers.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: lastbit
  labels: {app.kubernetes.io/name: lastbit}
spec:
  replicas: 3
  selector:
    matchLabels: {app.kubernetes.io/name: lastbit}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app.kubernetes.io/name: lastbit}
    spec:
      # The Service's name would otherwise set LASTBIT_PORT=tcp://..., which is no port.
      enableServiceLinks: false
      automountServiceAccountToken: false
      # The pause before stopping, three deadlines for the requests in flight, and 5 s to spare.
      terminationGracePeriodSeconds: 150
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: lastbit}
      containers:
        - name: lastbit
          image: lastbit  # Replace with the name and tag that you pushed.
          imagePullPolicy: IfNotPresent
          ports:
            - {name: http, containerPort: 8000}
          env:
            # The memory limit depends on these two.
            - {name: LASTBIT_PROCESSES, value: "3"}
            - {name: LASTBIT_MAX_PROCESS_BYTES, value: "2147483648"}
            # The grace period depends on this.
            - {name: LASTBIT_DEADLINE_SECONDS, value: "45"}
            # Not optional, so that a missing Secret cannot leave the service open. Nor does it start with an empty one.
            - name: LASTBIT_API_KEYS
              valueFrom:
                secretKeyRef: {name: lastbit, key: api-keys}
          resources:
            # 3 processes of 2 GiB, and 1 GiB for the accepting process, the bodies that it holds, and /tmp.
            requests: {cpu: "2", memory: 7Gi}
            limits: {cpu: "2", memory: 7Gi}
          # /health does not wait in the queue, so a busy replica is neither restarted nor taken out.
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 30
          readinessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 5
            timeoutSeconds: 4
            failureThreshold: 2
          livenessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 15
            timeoutSeconds: 5
            failureThreshold: 4
          lifecycle:
            # New connections keep coming until every node has learnt that the pod is going.
            preStop:
              exec: {command: [sleep, "10"]}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tmp
          emptyDir: {medium: Memory, sizeLimit: 64Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: lastbit
  labels: {app.kubernetes.io/name: lastbit}
spec:
  selector: {app.kubernetes.io/name: lastbit}
  ports:
    - {name: http, port: 8000, targetPort: http}
