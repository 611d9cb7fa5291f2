# SPDX-License-Identifier: GPL-2.0-or-later
name: Display tests
on: [push, pull_request]

jobs:
  display:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      TFBVC_CACHE: ${{ github.workspace }}/tfbvc-cache
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true

      - name: Allow user namespaces and KVM
        run: |
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
          if [ -e /dev/kvm ]; then sudo chmod a+rw /dev/kvm; fi

      - name: Name the cache after tfbvc's commit and the guest's options
        run: |
          options=${{ hashFiles('display-tests/pytest.ini') }}
          echo "KEY=tfbvc-$(git -C tfbvc rev-parse HEAD)-$options" >>"$GITHUB_ENV"

      - uses: actions/cache/restore@v4
        id: cache
        with:
          path: tfbvc-cache.tar
          key: ${{ env.KEY }}

      - name: Build
        id: build
        run: |
          if [ -e tfbvc-cache.tar ]; then tar -xf tfbvc-cache.tar; fi
          make -C tfbvc GOALS="qemu tools module-lts"
          python3 -m venv venv
          venv/bin/pip install ./tfbvc

      - name: Test
        run: venv/bin/pytest display-tests

      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: tfbvc-artifacts
          path: tfbvc-artifacts

      - name: Pack the cache
        id: pack
        if: ${{ !cancelled() && steps.build.outcome == 'success' && !steps.cache.outputs.cache-matched-key }}
        run: tar --sparse --format=posix --exclude='boots-*' -cf tfbvc-cache.tar tfbvc-cache

      - uses: actions/cache/save@v4
        if: ${{ !cancelled() && steps.pack.outcome == 'success' }}
        with:
          path: tfbvc-cache.tar
          key: ${{ env.KEY }}
